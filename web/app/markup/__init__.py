"""The HTML of the page's own controls, as pure functions to strings."""
