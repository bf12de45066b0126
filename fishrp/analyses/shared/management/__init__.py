"""The points that stocks are managed by: proxies for MSY, and those that the stock file declares."""
