"""What the page does when something is clicked, typed or dropped.

An element names its handler in an attribute, as in `data-click="exports.report"`: the function
`report` of the module `exports`, which is imported when first needed. See `web.app.events`.
"""
