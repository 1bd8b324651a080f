"""Planning again while staying close to an earlier plan."""
