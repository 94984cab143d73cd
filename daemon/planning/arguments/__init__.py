"""What each tool may be asked. The display builds its forms from these, so they import no physics."""
