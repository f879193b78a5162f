"""What a person reads on a page."""

import html
import re


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def table(response, label):
    """The cells of the table in the region with that label, by the first cell of each row."""
    markup = re.search(rf'aria-label="{label}">(.*?)</table>', response.text, re.DOTALL)[1]
    rows = [re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row, re.DOTALL) for row in markup.split("</tr>")[:-1]]
    return {words(first): [words(cell) for cell in rest] for first, *rest in rows}
