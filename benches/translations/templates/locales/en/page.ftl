label-0 = Home
label-1 = Your orders
label-2 = Search the harbour
label-3 = Sign out
label-4 = Terms of use
label-5 = Arrivals today
label-6 = Nothing was found
label-7 = Save the changes
hello = Welcome back, { $name }!
ships = { $count ->
    [one] One ship
   *[other] { $count } ships
} in port
