; A program is its functions, and then one call.
(define (factorial n)
  (if (<= n 1) 1 (* n (factorial (- n 1)))))

(define (gcd a b)
  (if (= b 0) a (gcd b (modulo a b))))

(define (show label value)
  (display label)
  (display value)
  (newline))

(define (main)
  (show "10! = " (factorial 10))
  (show "gcd(1071, 462) = " (gcd 1071 462))
  (show "7 / 2 = " (/ 7 2)))

(main)
