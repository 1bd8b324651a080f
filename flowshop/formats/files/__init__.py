"""The first stage: a file's bytes into text, or into a workbook's cells."""
