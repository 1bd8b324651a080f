"""The methods of Szwarc 1967, with those of Akers, Friedman and Johnson that he presents."""
