"""Linear relaxations that give the first prices, and that dives round."""
