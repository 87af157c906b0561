"""The Georgia forest protocol: default tables, inventories, soil, wood products and yearly history."""
