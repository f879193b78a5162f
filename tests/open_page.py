"""A form that stays open in a browser while others work."""

from html.parser import HTMLParser


class OpenPage(HTMLParser):
    """Holds what a browser would post from the page's main part."""

    def __init__(self, client, url):
        super().__init__()
        self.client, self.url = client, url
        self._read(client.get(url))

    def _read(self, response):
        self.values = {}
        self.feed(response.text.partition("<main")[2])

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "select":
            self.select = given["name"]
        elif tag == "option" and "selected" in given:
            self.values[self.select] = [given["value"]]
        elif tag == "input" and (given["type"] not in ("checkbox", "radio") or "checked" in given):
            blank = "on" if given["type"] == "checkbox" else ""
            self.values.setdefault(given["name"], []).append(given.get("value", blank))

    def save(self, **changes):
        """An empty list clears a tick box. A page that comes back is the open one from then on."""
        response = self.client.post(self.url, self.values | changes)
        if response.status_code == 200:
            self._read(response)
        return response
