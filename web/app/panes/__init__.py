"""The regions of the page. Each draws itself from strings and remembers what it shows."""
