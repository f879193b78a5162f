from collections.abc import Callable

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, View, may


def takes_files(size: int, permission: Permission) -> Callable[[View], View]:
    """Lets a user with the permission send the view a file of that many bytes, on top of the usual limit."""

    def decorate(view: View) -> View:
        vars(view)["room_for_files"] = lambda request: (
            size if isinstance(request.user, User) and may(request.user, permission) else 0
        )
        return view

    return decorate
