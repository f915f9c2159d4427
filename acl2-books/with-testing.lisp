; Opens the encapsulate around a form that ACL2s admits only with random testing on, which lets it back
; out of a false generalization. With a fixed seed and no time limits, every machine tests alike.
(local (progn (acl2s-defaults :set testing-enabled t)
              (acl2s-defaults :set cgen-timeout 0)
              (acl2s-defaults :set cgen-local-timeout 0)
              (make-event (er-progn (assign defdata::random-seed 1) (value '(value-triple :seeded))))))
