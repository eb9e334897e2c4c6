"""The rules of wording that all style engines share."""
