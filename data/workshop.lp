\ What a workshop should make in a week. Stools need a lathe, which it can rent.
Maximize
 profit: 45 chairs + 80 tables + 25 stools - 150 lathe
Subject To
 wood: 2.5 chairs + 7 tables + 1 stools <= 70
 hours: 3 chairs + 4 tables + 1.5 stools <= 80
 turning: stools - 40 lathe <= 0
Bounds
 chairs <= 20
Generals
 chairs tables stools
Binaries
 lathe
End
