"""What every proof script uses: ways into translated code, and facts about sums and lists."""
