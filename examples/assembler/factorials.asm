; Prints the factorials of 1 to 5. Every label but `again` is used before it is defined.

again:      load n
            push 6
            less
            jz done
            load n
            call factorial
            print
            load n
            push 1
            add
            store n
            jump again
done:       halt

; Replaces the number on top of the stack by its factorial.
factorial:  dup
            jz zero
            dup
            push 1
            sub
            call factorial
            mul
            ret
zero:       drop
            push 1
            ret

n:          data 1
