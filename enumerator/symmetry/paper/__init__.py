"""The three algorithms of Pook-Kolb, Agrell and Allen, arXiv:2301.06092, section "The algorithm".

They judge the enumerator, so they share no code with its chain or its canonical images. Groups are
finite groups of integer matrices, and act on integer columns: x ↦ g·x. `enumerator.paper` offers
them in the user's coordinates.
"""
