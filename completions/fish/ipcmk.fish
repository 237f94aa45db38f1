# Written by completions/generate; change that, not this.

complete -c ipcmk -f
complete -c ipcmk -s M -l shmem -r -f -d 'a shared memory segment'
complete -c ipcmk -s S -l semaphore -r -f -d 'a set of N semaphores'
complete -c ipcmk -s Q -l queue -d 'a message queue'
complete -c ipcmk -s p -l mode -r -f -d 'permissions, in octal (default 0644)'
complete -c ipcmk -l color -f -a "(printf '%s\n' never auto always 2>/dev/null)" -d 'never, auto or always'
complete -c ipcmk -s h -l help -d 'show this help'
complete -c ipcmk -s V -l version -d 'show the version'
