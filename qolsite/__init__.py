from qolsite import moved

moved.install()
