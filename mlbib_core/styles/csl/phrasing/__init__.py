"""What a language asks of a style that was written for another: whole phrases, and labels in their places."""
