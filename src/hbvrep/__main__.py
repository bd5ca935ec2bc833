"""`python -m hbvrep` is the `hbvrep` command."""

from hbvrep.cli.app import main

main()
