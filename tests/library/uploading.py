"""A small questionnaire, and the administrator's way of publishing one."""

import html
import re

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

NAPS = """\
id: naps
title: Naps
options:
  often: {1: Never, 2: Sometimes, 3: Daily}
sections:
  - items:
      - id: n1
        text: Do you nap?
        options: often
        points: {1: 100, 2: 50, 3: 0}
        follow_up: {id: n1b, if: [2, 3], text: Does it help?, options: {1: Yes, 2: No}}
      - id: n2
        text: Do you doze?
        options: often
        points: {1: 100, 2: 40, 3: 0}
scales:
  - {id: alert, title: Alertness, basis: provisional, items: [n1, n2]}
  - {id: dozing, title: Dozing, basis: inferred, items: [n2]}
"""


def send(client, content, name="definition_upload", *args):
    file = SimpleUploadedFile("file.yaml", content.encode() if isinstance(content, str) else content)
    return client.post(reverse(name, args=args), {"file": file}, follow=True)


def hidden(response, name):
    return html.unescape(re.search(f'name="{name}" value="([^"]*)"', response.text)[1])


def confirm(client, preview):
    return client.post(reverse("definition_publish"), {"ticket": hidden(preview, "ticket")}, follow=True)


def publish(client, content):
    response = confirm(client, send(client, content))
    assert "is published" in response.text
    return response


def words(response):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())
