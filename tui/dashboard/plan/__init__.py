"""The Plan screen. It asks the monitor to calculate, and shows what comes back."""
