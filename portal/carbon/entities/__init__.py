"""The California Forest Sector Protocol (2007). Carbon is in metric tons and area in hectares."""
