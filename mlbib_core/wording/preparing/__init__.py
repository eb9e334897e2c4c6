"""What happens to a work before a style sees it, and to its reference afterwards."""
