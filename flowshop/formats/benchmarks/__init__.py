"""The fixed layouts of the benchmark sets and of other programs, which need no headings."""
