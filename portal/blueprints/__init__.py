"""The pages. A view authorises, validates, calls one operation and responds."""
