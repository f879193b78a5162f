import os

from django.core.wsgi import get_wsgi_application
from django.db.backends.signals import connection_created

from qolsite.base import busy

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "qolsite.settings")
connection_created.connect(busy.wait_briefly)
application = get_wsgi_application()
