"""Parcel maps: uploading them, and staff's review of what they show."""
