"""The page.

`state` holds what the user has typed and `markup` turns it into HTML; neither needs a browser.
`handlers` answers events, `panes` keeps the page's regions up to date, and `page` joins them.
"""
