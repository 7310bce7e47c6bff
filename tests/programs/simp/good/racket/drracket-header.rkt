;; The first three lines of this file were inserted by DrRacket.
#reader(lib "htdp-advanced-reader.ss" "lang")((modname p) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #t #t none #f () #f)))
`{vars {[x 1]} (iif #t(print x)(skip)) (print "\r2")}
