"""What every hull with a shape shares: her integrals, her deck, and the checks of her size."""
