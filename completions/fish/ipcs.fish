# Written by completions/generate; change that, not this.

complete -c ipcs -f
complete -c ipcs -s m -l shmems -d 'shared memory segments'
complete -c ipcs -s q -l queues -d 'message queues'
complete -c ipcs -s s -l semaphores -d 'semaphore sets'
complete -c ipcs -s a -l all -d 'all three (the default)'
complete -c ipcs -s i -l id -r -f -d 'one object of one type, in detail'
complete -c ipcs -s t -l time -d 'times of the last use and change'
complete -c ipcs -s p -l pid -d 'pids of the creator and the last users'
complete -c ipcs -s c -l creator -d 'creator and owner'
complete -c ipcs -s l -l limits -d 'the kernel\'s limits'
complete -c ipcs -s u -l summary -d 'totals in use'
complete -c ipcs -l human -d 'sizes such as 1.5G'
complete -c ipcs -s b -l bytes -d 'sizes in bytes'
complete -c ipcs -s h -l help -d 'show this help'
complete -c ipcs -s V -l version -d 'show the version'
