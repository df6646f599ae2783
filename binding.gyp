# This file is for a clone. The package leaves it out, as package managers build whatever has one.
{'includes': ['native/addon.gypi']}
