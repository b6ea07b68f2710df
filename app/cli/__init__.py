"""The `vorcat` command."""
