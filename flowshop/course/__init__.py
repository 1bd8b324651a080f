"""What a class needs beyond the rules: comparing them, setting exercises and marking those."""
