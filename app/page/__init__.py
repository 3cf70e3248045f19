"""The sections of a page, ready for a template."""
