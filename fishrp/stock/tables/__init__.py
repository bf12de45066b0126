"""Builds and checks a stock's tables by year and age, or by year and length."""
