"""Only what tells a folder of release 0.1 how to upgrade."""
