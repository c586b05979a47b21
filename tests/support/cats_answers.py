"""What is known of the CATS files in the outside data."""

# Items, bidders and the optimal welfare.
CATS = {
    "L4-32.txt": (32, 120, "28300.628"),
    "L6-32.txt": (32, 120, "24621.935"),
    "arbitrary-32.txt": (32, 27, "1906.7226"),
    "matching-32.txt": (32, 23, "52.41966"),
    "paths-32.txt": (32, 52, "14.001581"),
    "regions-32.txt": (32, 29, "1499.295"),
    "scheduling-32.txt": (32, 5, "34.04065"),
    "regions-npv-256-0000.txt": (256, 19, "11543.402"),
    "regions-npv-256-0001.txt": (256, 22, "9157.992"),
    "regions-npv-256-0002.txt": (256, 23, "8876.441"),
}
