"""From the words that search gave to text: literals, case, spacing and markup are put back."""
