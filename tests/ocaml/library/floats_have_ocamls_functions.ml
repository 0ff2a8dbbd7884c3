floor (-1.5), ceil 1.2, abs_float (-2.), mod_float 7.5 2., sqrt 2., exp 0., log 1., log10 1000., hypot 3. 4., atan2 0. 1., cos 0., ldexp 1. 4;;
frexp 12., frexp 0., modf (-2.25), modf 3., modf infinity, max_float, min_float, epsilon_float, copysign 1. (-0.);;
List.map classify_float [1.; 1e-310; -0.; infinity; nan];;
Float.(pi, round (-0.5), trunc 2.7, of_int 3, to_int 3.9, to_string 2., abs (-1.), pow 2. 10., rem 5. 3., log2 8., cbrt 8.);;
Float.(is_nan nan, is_finite infinity, is_infinite neg_infinity, is_integer 2., sign_bit (-0.), equal nan nan, compare nan 0.);;
Float.(min 0. (-0.), max (-0.) 0., min 1. nan, max nan 1., min_num nan 1., max_num 2. 1., min_max 2. 1.);;
Int.(abs (-3), neg 3, rem 7 2, min 1 2, max 1 2, compare 5 1, equal 1 1, to_string 4, shift_left one 4, lognot zero, to_float 2);;
Bool.(to_int true, to_string false, compare false true, not true || equal true true);;
