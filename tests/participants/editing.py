from django.urls import reverse


def edit_page(client, participant, **changes):
    """Open the resident's edit page, change these fields and save."""
    url = reverse("participant_edit", args=[participant.pk])
    shown = {field.name: field.value() or "" for field in client.get(url).context["form"]}
    response = client.post(url, shown | {f"initial-{name}": value for name, value in shown.items()} | changes)
    participant.refresh_from_db()
    return response
