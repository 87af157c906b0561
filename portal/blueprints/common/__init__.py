"""What every area of the portal shares: access, forms, responses and the page frame."""
