from django import forms


class PlaceForm(forms.Form):
    """Where a page of the trail starts. Numbered pages would need every row counted."""

    before = forms.IntegerField(min_value=1, max_value=2**63 - 1)
