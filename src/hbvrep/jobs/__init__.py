"""Only what tells a folder of the first release how to upgrade."""
