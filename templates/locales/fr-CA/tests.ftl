harbour = Havre
