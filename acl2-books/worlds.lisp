; Moves a process from world to world. Raw Lisp, loaded after queries.lisp.

(in-package "ACL2")

; The worlds that :extend and :admit have left behind, newest first.
(defvar *earlier-worlds* nil)

(define-request :rewind (count)
  (set-w! (nth (1- count) *earlier-worlds*) state)
  (setq *earlier-worlds* (nthcdr count *earlier-worlds*))
  '(:ok))

(define-request :extend (events)
  (let ((world (current-world)))
    (cond ((assume-events events)
           (setq *earlier-worlds* (cons world *earlier-worlds*))
           '(:ok))
          (t (set-w! world state) '(:failed)))))

(define-request :can-assume (events)
  (call-and-revert (lambda () (outcome (assume-events events)))))

(defun last-expansion (form)
  "FORM with the results of its make-events, such as the measure that CCG found."
  (let ((expansion (access-command-tuple-last-make-event-expansion (cddar (current-world)))))
    (cond ((null expansion) form)
          ((eq (car expansion) 'with-prover-step-limit) (car (last expansion)))
          (t expansion))))

; Keeps the new world if it answers :ok.
(define-request :admit (form steps)
  (let* ((world (current-world))
         (admitted (run-forms (list (limited steps form))))
         (distrust (and admitted (unlisted-trust-since world))))
    (cond ((and admitted (not distrust))
           (setq *earlier-worlds* (cons world *earlier-worlds*))
           (list :ok
                 (if (eq world (current-world)) form (last-expansion form))
                 (assumptions-since world)))
          (t (set-w! world state)
             (if distrust (list :distrusted distrust) '(:failed))))))
