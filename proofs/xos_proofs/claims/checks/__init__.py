"""The rows of the table: for each contract, the inputs that each engine gives it."""
