import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from qolsite.accounts import actions, tokens
from qolsite.audit.models import AuditEvent
from tests.accounts.sign_in import give_app, is_in, try_password
from tests.accounts.test_throttle import NEW, change, guess
from tests.study import PASSWORD


def test_recover_clears_everything_and_its_password_serves_only_to_choose_another(coordinator, capsys):
    guess("coordinator")
    coordinator.is_active = False
    give_app(coordinator)
    call_command("recover", "Coordinator", "--administrator")
    password = capsys.readouterr().out.strip()
    client = try_password("coordinator", password).client
    assert client.get(reverse("users")).url == reverse("change_password")
    change(client, NEW, old=password)
    assert client.get(reverse("users")).status_code == 200
    assert AuditEvent.objects.get(action="user.recovered").actor == "command line"
    assert password not in str(list(AuditEvent.objects.values()))


def test_recovering_an_unknown_user_names_the_administrators(administrator):
    with pytest.raises(CommandError, match="The administrators are: admin"):
        call_command("recover", "root")


def test_reactivating_a_user_revives_no_login_or_token(interviewer, administrator, site, as_user):
    tablet, secret = as_user(interviewer), tokens.create("R", by=interviewer)
    for interviewer.is_active in (False, True):
        actions.save_user(interviewer, sites=[site], by=administrator)
    assert not is_in(tablet)
    assert tokens.use(secret) is None
    assert is_in(try_password("interviewer").client)


def test_the_owner_works_at_the_sites_that_were_imported_before(site, other_site):
    token = actions.new_setup_token()
    owner = actions.found_study(token, study_name="S", username="o", full_name="O", password=PASSWORD)
    assert set(owner.sites.all()) == {site, other_site}
