"""What a visitor can do. A method ``on_<type>`` handles the page's message of that type."""
