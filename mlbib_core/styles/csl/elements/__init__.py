"""The rendering elements other than <names>, and the attributes that they share."""
