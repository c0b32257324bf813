"""Chapter 15: How good is it?"""
