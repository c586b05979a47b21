% Four road segments, three carriers. Goods 4 and 5 are dummies:
% the bids that share one are alternatives of the same carrier.
goods 4
bids 5
dummy 2

0	12.5	0	1	4	#
1	9	2	3	4	#
2	7.25	1	2	5	#
3	4	1	5	#
4	5	3	#
