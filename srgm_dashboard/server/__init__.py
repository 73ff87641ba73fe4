"""What stands in front of every request: host names and sign-in.

`startup.middleware` lists the layers in the order in which a request meets them.
"""
