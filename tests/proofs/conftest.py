from xos_proofs.engines.all_sizes.memory import keep_freed_memory

keep_freed_memory()  # Many tests call the kernel without the command that does this.
