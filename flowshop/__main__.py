"""`python -m flowshop` is the `flowshop` command."""

from flowshop.cli import main

raise SystemExit(main())
