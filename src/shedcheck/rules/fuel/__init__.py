"""Test fuels: a certificate's fields, and the rules on them."""
