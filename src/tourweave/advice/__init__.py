"""Answers to the questions that an operator has about a plan."""
