"""The second stage: text into cells. No cell is given a meaning here."""
