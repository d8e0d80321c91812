## The messages of tests/fluent.

-product = { $case ->
   *[plain] Tide
    [owner] Tide's
}
    .gender = neuter
test-markup = <b>"Tom" & 'Jerry'</b>
test-link = javascript:alert(1)
test-hello = Hello, { $name }!
test-term = { -product(case: "owner") } { -product.gender ->
    [neuter] own
   *[other] other
} { harbour }
test-place = { NUMBER($place, type: "ordinal") ->
    [1] first
    [one] { $place }st
    [two] { $place }nd
    [few] { $place }rd
   *[other] { $place }th
}
test-weight = { NUMBER($tons, minimumFractionDigits: 1, maximumFractionDigits: 2) } t
