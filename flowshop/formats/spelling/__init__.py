"""How single values are spelt, both ways: numbers, dates, names, routes and headings."""
