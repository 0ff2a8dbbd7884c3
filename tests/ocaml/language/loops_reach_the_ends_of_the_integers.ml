let turns first last = let n = ref 0 in for _ = first to last do incr n done; !n;;
turns 1 0, turns 0 0, turns (max_int - 1) max_int, turns min_int (min_int + 2);;
let n = ref 0 in for _ = min_int + 1 downto min_int do incr n done; !n;;
let last = ref 3 and sum = ref 0 in for i = 1 to !last do last := 10; sum := !sum + i done; !sum;;
while false do () done;;
