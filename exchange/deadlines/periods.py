"""How long a party has where no rule says. These figures are our own."""

from toolkit.actions.waits import Within

TO_ANSWER = Within(3)
"""To say yes or no, or to take a step at a desk."""
TO_DECIDE = Within(5)
"""To look into something, or to pay."""
TO_DO_THE_WORK = Within(10)
"""To inspect, fetch or load goods."""
