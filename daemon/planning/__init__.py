"""The officer's tools, as the command line and the Plan screen both use them."""
