## Written by a language model.

test-hello = مرحبا { $name }!
