"""The two orders in which the steps are applied. Only a schedule chooses."""
